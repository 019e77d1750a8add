package io.instrua.opcua.export;

import java.io.PrintWriter;
import org.apache.commons.text.StringEscapeUtils;

/** Writes indented XML, in which all text and attribute values are escaped. */
final class Xml {
  private final PrintWriter out;
  private int depth;

  Xml(PrintWriter out) {
    this.out = out;
    out.print("<?xml version=\"1.0\" encoding=\"utf-8\"?>\n");
  }

  /**
   * @param attributes names and values in turn
   */
  void element(String name, Runnable children, String... attributes) {
    line(opening(name, attributes) + ">");
    depth++;
    children.run();
    depth--;
    line("</" + name + ">");
  }

  void text(String name, Object text, String... attributes) {
    String escaped = StringEscapeUtils.escapeXml10(text.toString());
    line(
        opening(name, attributes) + (escaped.isEmpty() ? "/>" : ">" + escaped + "</" + name + ">"));
  }

  private static String opening(String name, String... attributes) {
    var tag = new StringBuilder("<").append(name);
    for (int i = 0; i < attributes.length; i += 2) {
      tag.append(' ').append(attributes[i]).append("=\"");
      tag.append(StringEscapeUtils.escapeXml10(attributes[i + 1])).append('"');
    }
    return tag.toString();
  }

  private void line(String text) {
    out.print("  ".repeat(depth) + text + "\n");
  }
}
