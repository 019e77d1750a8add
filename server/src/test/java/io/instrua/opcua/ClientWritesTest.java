package io.instrua.opcua;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ulong;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ushort;

import io.instrua.app.ThermostatServer;
import io.instrua.config.Key;
import io.instrua.config.Section;
import io.instrua.model.Command;
import io.instrua.model.Field;
import io.instrua.model.Model;
import io.instrua.model.Role;
import io.instrua.model.ValueType;
import io.instrua.model.Values;
import io.instrua.runtime.Blueprint;
import io.instrua.runtime.Disk;
import io.instrua.runtime.Extension;
import io.instrua.runtime.Feature;
import io.instrua.runtime.Instrument;
import io.instrua.runtime.Operation;
import io.instrua.runtime.commands.CommandTags;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Writes as real clients send them, to the argument tags of a method that takes every number. */
class ClientWritesTest {
  private static final String TAGS = "T1.Commands.Take.";
  private static final Command TAKE =
      Command.of("Take", Role.OPERATOR, Command.Effect.CHANGES, "Takes numbers.")
          .taking(
              Field.of("Byte", ValueType.BYTE, "A number."),
              Field.of("UInt16", ValueType.UINT16, "A number."),
              Field.of("UInt32", ValueType.UINT32, "A number."),
              Field.of("Int32", ValueType.INT32, "A number."),
              Field.of("Double", ValueType.DOUBLE, "A number."));
  private static final List<Object> EDGES =
      List.of(
          Byte.MIN_VALUE,
          (byte) -1,
          Byte.MAX_VALUE,
          ubyte(0),
          ubyte(255),
          Short.MIN_VALUE,
          (short) 255,
          (short) 256,
          ushort(1),
          ushort(65_535),
          Integer.MIN_VALUE,
          2,
          65_535,
          65_536,
          Integer.MAX_VALUE,
          uint(3),
          uint(1L << 31),
          uint(0xFFFF_FFFFL),
          Long.MIN_VALUE,
          Integer.MIN_VALUE - 1L,
          4L,
          0xFFFF_FFFFL,
          1L << 32,
          Long.MAX_VALUE,
          ulong(5),
          ulong((1L << 32) + 5),
          ulong(BigInteger.TWO.pow(64).subtract(BigInteger.ONE)));
  private static final List<Values> TAKEN = new CopyOnWriteArrayList<>();

  @TempDir static Path folder;
  private static ThermostatServer server;
  private static TestClient client;

  @BeforeAll
  static void start() throws IOException {
    server =
        new ThermostatServer(
            folder, ThermostatServer.OPEN, "", new Taker(), new CommandTags(Disk.REAL));
    client = TestClient.connect(server.url());
  }

  @AfterAll
  static void stop() {
    client.close();
    server.close();
  }

  @ParameterizedTest
  @CsvSource({
    "Byte,0,255",
    "UInt16,0,65535",
    "UInt32,0,4294967295",
    "Int32,-2147483648,2147483647"
  })
  void anyIntegerTypeIsTakenIfItsValueFitsAndNeverWrapped(String tag, long low, long high) {
    for (Object sent : EDGES) {
      var number = new BigInteger(sent.toString());
      boolean fits =
          number.compareTo(BigInteger.valueOf(low)) >= 0
              && number.compareTo(BigInteger.valueOf(high)) <= 0;
      String before = read(tag).toString();
      assertThat(client.write(TAGS + tag, sent).value())
          .as("%s %s", sent.getClass().getSimpleName(), sent)
          .isEqualTo(fits ? 0 : StatusCodes.Bad_OutOfRange);
      assertThat(read(tag)).hasToString(fits ? number.toString() : before);
    }
    assertThat(client.write(TAGS + tag, 1.5).value()).isEqualTo(StatusCodes.Bad_TypeMismatch);
  }

  @Test
  void aDoubleTakesAFloatOrAnyInteger() {
    List<Object> numbers = new ArrayList<>(EDGES);
    numbers.add(24.05f);
    for (Object sent : numbers) {
      assertThat(client.write(TAGS + "Double", sent)).isEqualTo(StatusCode.GOOD);
      assertThat(read("Double")).isEqualTo(Double.valueOf(sent.toString()));
    }
    assertThat(client.write(TAGS + "Double", Float.NaN).value())
        .isEqualTo(StatusCodes.Bad_OutOfRange);
  }

  @Test
  void aValueMayComeWithTimestampsAndAGoodStatus() {
    var time = DateTime.now();
    assertThat(
            client.write(
                TAGS + "Int32", new DataValue(new Variant(7), StatusCode.GOOD, time, time)))
        .isEqualTo(StatusCode.GOOD);
    assertThat(
            client
                .write(TAGS + "Int32", new DataValue(new Variant(8), StatusCode.BAD, time, time))
                .isBad())
        .isTrue();
    assertThat(read("Int32")).isEqualTo(7);
  }

  @Test
  void screensBehindOneGatewayNeverMixTheirArguments() {
    IntStream.rangeClosed(1, 12)
        .mapToObj(
            id ->
                CompletableFuture.supplyAsync(
                    () -> request(id, id), task -> new Thread(task).start()))
        .toList()
        .forEach(results -> assertThat(results.join()).containsOnly(StatusCode.GOOD));
    await().until(() -> read("Busy").equals(false));
    assertThat(TAKEN)
        .hasSize(12)
        .doesNotHaveDuplicates()
        .allMatch(
            call ->
                call.byName().values().stream().map(n -> ((Number) n).intValue()).distinct().count()
                    == 1);

    request(13, 256);
    client.awaitValue(TAGS + "AckId", uint(13));
    assertThat(read("Result")).isEqualTo(uint(StatusCodes.Bad_ArgumentsMissing));
    assertThat(TAKEN).hasSize(12);
  }

  /** One Write request, with the id ahead of its arguments. */
  private static List<StatusCode> request(int id, int value) {
    List<String> tags = List.of("RequestId", "Byte", "UInt16", "UInt32", "Int32", "Double");
    return TestClient.unchecked(
        () ->
            client
                .milo()
                .writeValues(
                    tags.stream().map(tag -> TestClient.id(TAGS + tag)).toList(),
                    tags.stream()
                        .map(tag -> new Variant(tag.equals("RequestId") ? id : value))
                        .map(DataValue::valueOnly)
                        .toList()));
  }

  private static Object read(String tag) {
    return client.read(TAGS + tag).value().value();
  }

  private static final class Taker implements Extension, Feature {
    @Override
    public List<Key<?>> keys() {
      return List.of();
    }

    @Override
    public Optional<Feature> configure(Section settings, Blueprint blueprint, Model model) {
      return Optional.of(this);
    }

    @Override
    public Model model() {
      return Model.builder().add(TAKE).build();
    }

    @Override
    public Runnable attach(Instrument instrument) {
      instrument.handleLocally(
          TAKE,
          (call, caller) -> {
            TAKEN.add(((Operation.Call) call).arguments());
            return Values.NONE;
          });
      return () -> {};
    }
  }
}
