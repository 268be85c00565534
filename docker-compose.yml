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
  data:
