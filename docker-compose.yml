services:
  graunt:
    build: .
    init: true
    restart: unless-stopped
    ports:
      - "127.0.0.1:${PORT:-4000}:4000"
    environment:
      DATABASE_URL: postgresql://graunt@postgres/graunt
      # Apart from the URL, so that it may hold any character.
      PGPASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD, for example in .env}
      GRAUNT_ADMIN_KEY: ${GRAUNT_ADMIN_KEY:-}
      GRAUNT_PUBLIC_READ: ${GRAUNT_PUBLIC_READ:-false}
      GRAUNT_CORS_ORIGINS: ${GRAUNT_CORS_ORIGINS:-}
      GRAUNT_EXAMPLES: ${GRAUNT_EXAMPLES:-true}
      GRAUNT_WORKERS: ${GRAUNT_WORKERS:-}
      GRAUNT_MEMORY_CACHE_MB: ${GRAUNT_MEMORY_CACHE_MB:-}
      GRAUNT_DATABASE_CACHE_MB: ${GRAUNT_DATABASE_CACHE_MB:-}
      GRAUNT_TIME_LIMIT: ${GRAUNT_TIME_LIMIT:-}
      GRAUNT_COST_LIMIT: ${GRAUNT_COST_LIMIT:-}
      GRAUNT_RATE_LIMIT: ${GRAUNT_RATE_LIMIT:-}
      GRAUNT_PROXIES: ${GRAUNT_PROXIES:-}
      GRAUNT_JOB_DAYS: ${GRAUNT_JOB_DAYS:-}
      GRAUNT_LOG_LEVEL: ${GRAUNT_LOG_LEVEL:-}
    volumes:
      - backups:/backups
    depends_on:
      postgres:
        condition: service_healthy

  postgres:
    image: postgres:18
    restart: unless-stopped
    environment:
      POSTGRES_USER: graunt
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD, for example in .env}
    volumes:
      - data:/var/lib/postgresql
    healthcheck:
      # Over TCP, which the image's temporary first server does not listen on.
      test: ["CMD", "pg_isready", "--host=127.0.0.1", "--username=graunt"]
      interval: 5s
      retries: 20

volumes:
  backups:
  data:
