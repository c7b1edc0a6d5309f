# The tag must match the release of the EMR Serverless application.
FROM public.ecr.aws/emr-serverless/spark/emr-7.13.0:latest

USER root
# Kedro needs Python 3.10 or later. The system's own Python is left as EMR expects it.
RUN dnf install -y python3.11 && dnf clean all && python3.11 -m venv /opt/venv

# `kedro package` writes both files.
COPY dist/ratings-*.whl /tmp/
RUN /opt/venv/bin/pip install --no-cache-dir /tmp/ratings-*.whl && rm /tmp/ratings-*.whl
ADD dist/conf-ratings.tar.gz /home/hadoop/
RUN chown -R hadoop:hadoop /home/hadoop/conf

ENV KEDRO_DISABLE_TELEMETRY=true
# EMR Serverless runs an image only as this user.
USER hadoop:hadoop
