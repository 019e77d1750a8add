package io.instrua.web;

import io.netty.handler.codec.http.HttpResponseStatus;

/** A request that gets an error, with the reason in words for its sender. */
final class Rejection extends Exception {
  private static final long serialVersionUID = 1;

  private final int status;

  Rejection(HttpResponseStatus status, String reason) {
    super(reason, null, false, false);
    this.status = status.code();
  }

  Response response() {
    return Response.text(HttpResponseStatus.valueOf(status), String.valueOf(getMessage()));
  }
}
