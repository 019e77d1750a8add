package io.instrua.web;

import io.netty.handler.codec.http.HttpResponseStatus;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.regex.Pattern;

/** The page's own files and its chart library, from the jar. */
final class Assets {
  private static final Pattern OWN = Pattern.compile("/[a-z]+\\.[a-z]+");
  private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/dist/";
  private static final Map<String, String> ALIASES =
      Map.of(
          "/",
          "index.html",
          "/uplot.js",
          UPLOT + "uPlot.esm.js",
          "/uplot.css",
          UPLOT + "uPlot.min.css");
  private static final Map<String, String> TYPES =
      Map.of(
          "html", "text/html; charset=utf-8",
          "js", "text/javascript; charset=utf-8",
          "css", "text/css; charset=utf-8",
          "svg", "image/svg+xml");

  private Assets() {}

  static Response at(String path) throws Rejection, IOException {
    String name = ALIASES.getOrDefault(path, OWN.matcher(path).matches() ? path.substring(1) : "");
    String type = TYPES.get(name.substring(name.lastIndexOf('.') + 1));
    if (type != null) {
      try (InputStream file = Assets.class.getResourceAsStream(name)) {
        if (file != null) {
          return Response.of(type, file.readAllBytes());
        }
      }
    }
    throw new Rejection(HttpResponseStatus.NOT_FOUND, "No such page.");
  }
}
