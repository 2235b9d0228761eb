FROM python:3.11-slim AS build
COPY . /source
RUN python -m venv /opt/lucerna \
    && /opt/lucerna/bin/pip install --no-cache-dir --constraint /source/requirements.txt "/source[s3]"

FROM python:3.11-slim
COPY --from=build /opt/lucerna /opt/lucerna
ENV PATH=/opt/lucerna/bin:$PATH LUCERNA_ENV=production DATA_DIR=/data STATIC_ROOT=/opt/static PYTHONUNBUFFERED=1
RUN SECRET_KEY="$(python -c 'import secrets; print(secrets.token_hex(32))')" lucerna collectstatic --no-input \
    && useradd --system --create-home lucerna \
    && mkdir -p /data && chown -R lucerna /data
USER lucerna
WORKDIR /data
VOLUME /data
EXPOSE 8000
CMD ["gunicorn", "--config=python:portal.gunicorn", "--bind=0.0.0.0:8000"]
