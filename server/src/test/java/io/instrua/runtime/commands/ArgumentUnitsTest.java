package io.instrua.runtime.commands;

import static org.assertj.core.api.Assertions.assertThat;

import io.instrua.instrument.espec.EspecKind;
import io.instrua.instrument.netbox.NetboxKind;
import io.instrua.model.ValueType;
import io.instrua.runtime.Bench;
import io.instrua.runtime.Disk;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArgumentUnitsTest {
  @Test
  void everyDoubleArgumentTagHasAUnitAndARange() {
    for (var kind : List.of(new EspecKind(), new NetboxKind())) {
      assertThat(Bench.of(kind).extensions(new CommandTags(Disk.REAL)).plan().model().points())
          .filteredOn(tag -> tag.path().startsWith("Commands.") && tag.writeRole() != null)
          .filteredOn(tag -> tag.type().equals(ValueType.DOUBLE))
          .isNotEmpty()
          .allMatch(tag -> tag.unit() != null && tag.range() != null);
    }
  }
}
