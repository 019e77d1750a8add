package io.instrua.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.instrua.runtime.Bench;
import io.instrua.runtime.Disk;
import io.instrua.runtime.FakeClock;
import io.instrua.runtime.MemoryDisk;
import io.instrua.runtime.alarm.AlarmExtension;
import io.instrua.runtime.commands.CommandTags;
import io.instrua.runtime.failsafe.Failsafe;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.zip.CRC32;

/**
 * Starts an instrument that finds one of its state files changed, with the checksum made right. The
 * input's first line is the file's name.
 */
final class StateRun implements Disk {
  private static final String FIRST_OUT = "first-out.yaml";
  private static final String FAILSAFE = "\nfailsafe: {timeout: 1s, write: {DO1.State: false}}";
  private static final String ALARM = "\nalarms: {DI1.State: {when: false}}";

  private final String name;
  private final String content;
  private final Map<String, String> written = new LinkedHashMap<>();
  private Consumer<Runnable> background;

  private StateRun(String name, String content) {
    this.name = name;
    this.content = content;
  }

  /** Returns the inputs that stand for the files as the instrument has saved them. */
  static List<String> restart(String input, Path folder) throws IOException {
    String[] parts = (input + "\n").split("\n", 2);
    boolean firstOut = parts[0].equals(FIRST_OUT);
    if (firstOut) {
      FileRuns.write(folder.resolve("state/Unit1/" + FIRST_OUT), Input.bytes(parts[1]));
    }
    Setup setup = (firstOut ? Setup.INTERLOCK : Setup.NETBOX).get(0);
    var disk = new StateRun(parts[0], parts[1]);
    var clock = new FakeClock(Duration.ofMillis(50));
    var impostor = new Impostor(setup.device().apply(clock), (request, reply) -> {});
    var later = new MemoryDisk(clock);
    disk.background = later::inBackground;
    try (Bench bench =
        Bench.of(setup.kind())
            .line(setup.line())
            .settings(setup.settings() + (firstOut ? "" : FAILSAFE + ALARM))
            .extensions(new Failsafe(disk), new AlarmExtension(disk), new CommandTags(disk))
            .data(folder)
            .build(clock, impostor.network())) {
      bench.instrument().cells().forEach(DriverRun::watch);
      bench.connect().run(Duration.ofSeconds(2));
      // Closing waits for the disk on the real clock.
      disk.background = Runnable::run;
      later.finishWork();
    }
    return List.copyOf(disk.written.values());
  }

  @Override
  public Optional<byte[]> read(Path file) {
    if (!file.getFileName().toString().equals(name)) {
      return Optional.empty();
    }
    var lines = new StringBuilder();
    content.lines().forEach(line -> lines.append(line).append('\n'));
    var sum = new CRC32();
    sum.update(lines.toString().getBytes(UTF_8));
    String format = "instrua " + name.replace(".txt", "") + " 1\n";
    return Optional.of(
        (format + lines + "crc32 " + Long.toHexString(sum.getValue())).getBytes(UTF_8));
  }

  @Override
  public void write(Path file, byte[] bytes) {
    String saved = file.getFileName().toString();
    String text = new String(bytes, UTF_8);
    int end = text.lastIndexOf("\ncrc32");
    if (end >= 0) {
      written.put(saved, saved + text.substring(text.indexOf('\n'), end));
    }
  }

  @Override
  public void inBackground(Runnable work) {
    background.accept(work);
  }
}
