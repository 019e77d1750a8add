# Untested: this file has never been built. Run "mvn package" first; see docs/install.md.
FROM debian:12-slim
RUN apt-get update \
    && apt-get install -y --no-install-recommends openjdk-17-jre-headless \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --system --uid 10001 --groups dialout instrua \
    && install -d -o instrua -m 0700 /var/lib/instrua
COPY server/src/dist/bin/ /opt/instrua/bin/
COPY server/target/instrua.jar /opt/instrua/lib/
ENV PATH=/opt/instrua/bin:$PATH
USER instrua
VOLUME /var/lib/instrua
EXPOSE 4840 8480
ENTRYPOINT ["instrua"]
CMD ["run", "/etc/instrua/instrua.yaml"]
