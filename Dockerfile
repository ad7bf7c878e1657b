FROM python:3.11-slim AS build
RUN pip install --no-cache-dir uv
WORKDIR /source
COPY . .
RUN UV_PROJECT_ENVIRONMENT=/opt/section13 uv sync --frozen --no-dev --no-editable

FROM python:3.11-slim
RUN useradd --uid 10013 --create-home section13 && install -d -o section13 -m 700 /data
COPY --from=build /opt/section13 /opt/section13
ENV PATH=/opt/section13/bin:$PATH SECTION13_DATA=/data PYTHONUNBUFFERED=1
USER 10013
WORKDIR /data
VOLUME /data
EXPOSE 8000
CMD ["section13", "serve", "--host", "0.0.0.0"]
