package io.instrua.web;

import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.QueryStringDecoder;
import io.netty.handler.codec.http.TooLongHttpHeaderException;
import io.netty.handler.codec.http.TooLongHttpLineException;
import java.net.InetAddress;
import java.util.List;
import java.util.Map;

/** A GET or HEAD. A header that it lacks is empty. */
record Request(
    String path,
    Map<String, List<String>> query,
    String host,
    String authorization,
    InetAddress from,
    boolean isEncrypted) {

  static Request of(HttpRequest http, InetAddress from, boolean isEncrypted) throws Rejection {
    Throwable fault = http.decoderResult().cause();
    if (fault instanceof TooLongHttpLineException) {
      throw new Rejection(HttpResponseStatus.REQUEST_URI_TOO_LONG, "The address is too long.");
    }
    if (fault instanceof TooLongHttpHeaderException) {
      throw new Rejection(
          HttpResponseStatus.REQUEST_HEADER_FIELDS_TOO_LARGE, "The headers are too long.");
    }
    if (fault != null) {
      throw new Rejection(HttpResponseStatus.BAD_REQUEST, "This is not an HTTP request.");
    }
    if (!http.method().equals(HttpMethod.GET) && !http.method().equals(HttpMethod.HEAD)) {
      throw new Rejection(
          HttpResponseStatus.METHOD_NOT_ALLOWED, "The page is read-only: use GET or HEAD.");
    }
    if (HttpUtil.getContentLength(http, 0L) > 0
        || http.headers().contains(HttpHeaderNames.TRANSFER_ENCODING)) {
      throw new Rejection(HttpResponseStatus.REQUEST_ENTITY_TOO_LARGE, "A request has no body.");
    }
    try {
      var target = new QueryStringDecoder(http.uri());
      return new Request(
          target.path(),
          target.parameters(),
          String.join(",", http.headers().getAll(HttpHeaderNames.HOST)),
          http.headers().get(HttpHeaderNames.AUTHORIZATION, ""),
          from,
          isEncrypted);
    } catch (IllegalArgumentException e) {
      throw new Rejection(HttpResponseStatus.BAD_REQUEST, "The address has a malformed escape.");
    }
  }

  /** A parameter's value; empty if it is not given. */
  String text(String name) {
    return query.getOrDefault(name, List.of("")).get(0);
  }

  List<String> list(String name, int most) throws Rejection {
    List<String> items = text(name).isEmpty() ? List.of() : List.of(text(name).split(","));
    if (items.size() > most) {
      throw new Rejection(
          HttpResponseStatus.BAD_REQUEST, name + " takes at most " + most + " names.");
    }
    return items;
  }

  int number(String name, int low, int high, int otherwise) throws Rejection {
    String text = text(name);
    if (text.isEmpty()) {
      return otherwise;
    }
    int number = text.matches("[0-9]{1,9}") ? Integer.parseInt(text) : -1;
    if (number < low || number > high) {
      throw new Rejection(
          HttpResponseStatus.BAD_REQUEST, name + " must be " + low + " to " + high + ".");
    }
    return number;
  }

  /** Keeps the password out of any log. */
  @Override
  public String toString() {
    return path;
  }
}
