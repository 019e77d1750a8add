package io.instrua.app;

import io.instrua.instrument.espec.EspecKind;
import io.instrua.instrument.interlock.InterlockKind;
import io.instrua.instrument.netbox.NetboxKind;
import io.instrua.instrument.uio.UioKind;
import io.instrua.runtime.Disk;
import io.instrua.runtime.Extension;
import io.instrua.runtime.InstrumentKind;
import io.instrua.runtime.alarm.AlarmExtension;
import io.instrua.runtime.commands.CommandTags;
import io.instrua.runtime.diagnostics.Diagnostics;
import io.instrua.runtime.failsafe.Failsafe;
import java.util.List;

/** The types of instrument, and what any of them can have. */
public final class Catalog {
  public static final List<InstrumentKind> KINDS =
      List.of(new EspecKind(), new UioKind(), new InterlockKind(), new NetboxKind());

  /** In order: each sees the nodes and alarms that those before it add. */
  public static final List<Extension> EXTENSIONS =
      List.of(
          new Diagnostics(),
          new Failsafe(Disk.REAL),
          new AlarmExtension(Disk.REAL),
          new HistoryKeys(),
          new CommandTags(Disk.REAL));

  private Catalog() {}
}
