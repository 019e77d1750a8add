package io.instrua.opcua.export;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.instrua.model.Names;
import io.instrua.model.Point;
import io.instrua.model.Range;
import io.instrua.model.Unit;
import io.instrua.model.ValueType;
import io.instrua.opcua.nodes.Namespace;
import io.instrua.runtime.Plan;
import java.io.PrintWriter;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Ignition 8's JSON for importing tags: a folder for each instrument and each of its groups. */
public final class IgnitionTags {
  /** The name that the user gives the OPC connection in the gateway. */
  private static final String CONNECTION = "Instrua";

  private final Map<String, ArrayNode> folders = new HashMap<>();
  private final ObjectNode root = JsonNodeFactory.instance.objectNode();

  private IgnitionTags() {
    folders.put("", root.put("name", CONNECTION).put("tagType", "Folder").putArray("tags"));
  }

  public static void write(List<Plan> plans, PrintWriter out) {
    var tags = new IgnitionTags();
    plans.forEach(plan -> plan.model().points().forEach(point -> tags.add(plan, point)));
    out.println(tags.root.toPrettyString());
  }

  private void add(Plan plan, Point<?> point) {
    String tag = plan.name() + "." + point.path();
    ObjectNode json =
        child(tag, "AtomicTag")
            .put("valueSource", "opc")
            .put("opcServer", CONNECTION)
            .put("opcItemPath", Namespace.INSTRUMENTS.id(tag).toParseableString())
            .put("dataType", dataType(point.type()))
            .put("readOnly", !plan.mayBeWritten(point))
            .put("documentation", point.description());
    if (plan.labels().containsKey(point.path())) {
      json.put("tooltip", plain(plan.label(point.path())));
    }
    Range range = point.range();
    if (range != null) {
      json.put("engLow", range.low()).put("engHigh", range.high());
    }
    Unit unit = point.unit();
    if (unit != null && !unit.equals(Unit.ONE)) {
      json.put("engUnit", plain(unit.symbol()));
    }
  }

  private ObjectNode child(String path, String tagType) {
    String parent = Names.parentOf(path);
    ArrayNode siblings = folders.get(parent);
    if (siblings == null) {
      siblings = child(parent, "Folder").putArray("tags");
      folders.put(parent, siblings);
    }
    return siblings.addObject().put("name", Names.lastOf(path)).put("tagType", tagType);
  }

  /** Vision draws a text that begins with {@code <html>} as HTML. */
  private static String plain(String text) {
    return text.startsWith("<") ? " " + text : text;
  }

  /** Ignition's integers are signed, so each unsigned type takes the next size. */
  private static String dataType(ValueType<?> type) {
    String element =
        switch (type.kind()) {
          case BOOLEAN -> "Boolean";
          case BYTE -> "Int2";
          case UINT16, INT32, ENUMERATION -> "Int4";
          case UINT32 -> "Int8";
          case DOUBLE -> "Float8";
          case STRING, LOCALIZED_TEXT -> "String";
          case DATE_TIME -> "DateTime";
        };
    return type.isArray() ? element + "Array" : element;
  }
}
