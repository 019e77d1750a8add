package io.instrua.web;

import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import java.io.IOException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The TLS context: built at the first connection, and again after a renewal. For one thread. */
final class Tls {
  private final Supplier<Protection.Identity> source;
  private Protection.@Nullable Identity identity;
  private @Nullable SslContext context;

  Tls(Supplier<Protection.Identity> source) {
    this.source = source;
  }

  SslContext context() throws IOException {
    Protection.Identity now = source.get();
    if (context == null || !now.equals(identity)) {
      context =
          SslContextBuilder.forServer(now.key(), now.chain())
              .protocols("TLSv1.3", "TLSv1.2")
              .build();
      identity = now;
    }
    return context;
  }
}
