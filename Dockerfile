# Any glibc image with python3 (3.11 to 3.14) and its venv module will do.
ARG BASE=python:3.11-slim-bookworm

# hadolint ignore=DL3006
FROM ${BASE} AS build
ARG PIP_INDEX_URL
# An older pip pins the build backend by the first variable too. A newer one needs the second.
ENV PIP_CONSTRAINT=/source/constraints.txt \
    PIP_BUILD_CONSTRAINT=/source/constraints.txt \
    TAKTLINE_CACHE_DIR=/opt/taktline/kernels
WORKDIR /source
COPY . .
RUN python3 -m venv /opt/taktline \
    && /opt/taktline/bin/pip install --no-cache-dir --only-binary=:all: . \
    && /opt/taktline/bin/pip uninstall --yes pip setuptools \
    && /opt/taktline/bin/python deploy/image/bake_kernels.py \
    && chmod -R a+rX /opt/taktline

# hadolint ignore=DL3006
FROM ${BASE}
RUN groupadd --gid 10001 taktline \
    && useradd --uid 10001 --gid 10001 --no-create-home --home-dir /data --shell /usr/sbin/nologin taktline \
    && install -d -o taktline -g taktline /data
COPY --from=build /opt/taktline /opt/taktline
ENV PATH=/opt/taktline/bin:/usr/local/bin:/usr/bin:/bin \
    TAKTLINE_CACHE_DIR=/opt/taktline/kernels \
    TAKTLINE_DATABASE=/data/jobs.sqlite \
    TAKTLINE_HOST=0.0.0.0
# A number, so that Kubernetes can tell that it is not root.
USER 10001:10001
WORKDIR /data
EXPOSE 50051 8080
ENTRYPOINT ["taktline"]
CMD ["serve"]
