# One host, behind your own HTTPS proxy. See docs/operations.md for what .env must hold.
x-lucerna: &lucerna
  build: .
  init: true
  restart: unless-stopped
  env_file: .env
  environment:
    DATABASE_URL: postgres://lucerna:${POSTGRES_PASSWORD:?set it in .env}@postgres/lucerna
    CELERY_BROKER_URL: redis://redis/0
    CACHE_URL: redis://redis/1
    TRUSTED_PROXY_COUNT: ${TRUSTED_PROXY_COUNT:-1}
  volumes:
    - data:/data
  depends_on:
    bootstrap:
      condition: service_completed_successfully

services:
  bootstrap:
    <<: *lucerna
    command: lucerna bootstrap
    restart: "no"
    depends_on:
      postgres:
        condition: service_healthy
      redis:
        condition: service_healthy

  web:
    <<: *lucerna
    ports:
      - 127.0.0.1:8000:8000
    healthcheck:
      test: [CMD, python, -c, "import urllib.request; urllib.request.urlopen('http://127.0.0.1:8000/readyz')"]

  worker:
    <<: *lucerna
    command: celery --app=portal --quiet worker
    stop_grace_period: 2m

  beat:
    <<: *lucerna
    command: celery --app=portal --quiet beat

  postgres:
    image: postgres:16
    restart: unless-stopped
    shm_size: 512m
    environment:
      POSTGRES_USER: lucerna
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=lucerna]
      interval: 5s

  redis:
    image: redis:7
    restart: unless-stopped
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s

volumes:
  data:
  postgres:
