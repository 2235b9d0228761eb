from portal.settings.environment import DATA_DIR, env

_server = env.email_url_config(env.str("EMAIL_URL", "") or "filemail://")
EMAIL_BACKEND = _server["EMAIL_BACKEND"]
EMAIL_FILE_PATH = _server["EMAIL_FILE_PATH"] or DATA_DIR / "mail"
EMAIL_HOST = _server["EMAIL_HOST"] or "localhost"
EMAIL_HOST_USER = _server["EMAIL_HOST_USER"] or ""
EMAIL_HOST_PASSWORD = _server["EMAIL_HOST_PASSWORD"] or ""
EMAIL_USE_TLS = _server.get("EMAIL_USE_TLS", False)
EMAIL_USE_SSL = _server.get("EMAIL_USE_SSL", False)
EMAIL_PORT = _server["EMAIL_PORT"] or (465 if EMAIL_USE_SSL else 587 if EMAIL_USE_TLS else 25)
EMAIL_TIMEOUT = 20
DEFAULT_FROM_EMAIL = SERVER_EMAIL = env.str("DEFAULT_FROM_EMAIL", "Lucerna <clienti@lucerna.example>")
