package io.instrua.opcua.export;

import io.instrua.config.Spreadsheet;
import io.instrua.model.Point;
import io.instrua.model.Range;
import io.instrua.model.Role;
import io.instrua.model.Unit;
import io.instrua.model.ValueType;
import io.instrua.opcua.nodes.Namespace;
import io.instrua.runtime.Plan;
import java.io.PrintWriter;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVFormat;

/** Every variable as a row of CSV, for an HMI's tag import or a spreadsheet. */
public final class TagList {
  private TagList() {}

  public static void write(List<Plan> plans, PrintWriter out) {
    row(
        out,
        "NodeId",
        "Type",
        "Access",
        "Unit",
        "Low",
        "High",
        "Description",
        "Label",
        "Write role",
        "Values");
    for (Plan plan : plans) {
      for (Point<?> point : plan.model().points()) {
        Unit unit = point.unit();
        Range range = point.range();
        Role role = plan.mayBeWritten(point) ? point.writeRole() : null;
        row(
            out,
            Namespace.of(plan.name(), point.path()).toParseableString(),
            typeOnTheWire(point.type()),
            role == null ? "R" : "RW",
            unit == null || unit.equals(Unit.ONE) ? "" : Spreadsheet.text(unit.symbol()),
            range == null ? "" : Range.plain(range.low()),
            range == null ? "" : Range.plain(range.high()),
            Spreadsheet.text(point.description()),
            Spreadsheet.text(plan.labels().getOrDefault(point.path(), "")),
            role == null ? "" : role.word(),
            values(point.type()));
      }
    }
  }

  private static String typeOnTheWire(ValueType<?> type) {
    return type.kind() == ValueType.Kind.ENUMERATION ? "Int32" : type.toString();
  }

  private static String values(ValueType<?> type) {
    List<String> labels = type.labels();
    return IntStream.range(0, labels.size())
        .mapToObj(i -> i + " " + labels.get(i))
        .collect(Collectors.joining(", "));
  }

  private static void row(PrintWriter out, Object... cells) {
    out.print(CSVFormat.RFC4180.format(cells) + "\r\n");
  }
}
