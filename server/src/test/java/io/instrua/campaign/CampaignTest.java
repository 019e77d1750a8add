package io.instrua.campaign;

import static org.assertj.core.api.Assertions.assertThat;

import io.instrua.app.Catalog;
import io.instrua.instrument.interlock.InterlockKind;
import io.instrua.sim.wire.PseudoTerminal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** A short campaign, and the proof that it can fail. */
class CampaignTest {
  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource
  void nothingFalseIsGood(Setup setup) {
    Tally tally = new Campaign(folder, null).inMemory(setup, 1, 25);
    assertNothingFalse(tally);
    assertThat(tally.count(Tally.Count.GOOD_VALUES)).isGreaterThan(100);
    assertThat(tally.count(Tally.Count.GOOD_COMMANDS)).isPositive();
    assertThat(tally.longest(Tally.Span.RECOVERY)).isLessThanOrEqualTo(Round.RECOVERY_TARGET);
  }

  /** Each of these has shown a driver's or the line's mistake. */
  @ParameterizedTest
  @CsvSource({
    "ESPEC_RS485, REPEAT",
    "ESPEC_PROLOGIX_USB, REPEAT",
    "ESPEC_PROLOGIX_TCP, GARBAGE",
    "ESPEC_ETHERNET, ENDLESS_LINE",
    "ESPEC_OLD_RS232, ECHO",
    "UIO, REPEAT",
    "INTERLOCK_RS232, REPEAT",
    "INTERLOCK_RS232, FLIPPED_BIT",
    "NETBOX_RS232_FULL, REPEAT"
  })
  void nothingFalseIsGoodUnderOneKindOfFault(Setup setup, Trouble trouble) {
    assertNothingFalse(
        new Campaign(folder, Catalog.KINDS, List.of(trouble), null).inMemory(setup, 1, 40));
  }

  /** In this round, the replies to a mask's read-back were all old ones. */
  @Test
  void maskThatWasTakenBehindABacklogIsNotRefused() {
    assertNothingFalse(new Campaign(folder, null).inMemory(Setup.INTERLOCK_SERVER, 146, 25));
  }

  @ParameterizedTest
  @EnumSource(names = {"POWER_CYCLE", "DEAD_ADDRESS", "UNPLUG"})
  void busIsBackWithinFiveSeconds(Trouble trouble) {
    var campaign = new Campaign(folder, Catalog.KINDS, List.of(trouble), null);
    assertThat(campaign.inMemory(Setup.ESPEC_RS485, 1, 10).findings()).isEmpty();
  }

  @Test
  void nothingFalseIsGoodOnRealSocketsAndPseudoTerminals() {
    try (var cable = new PseudoTerminal(folder.resolve("skips-the-test-without-socat"))) {
      cable.plugIn();
    }
    var campaign = new Campaign(folder, Catalog.KINDS, List.of(Trouble.UNPLUG), null);
    var setups = List.of(Setup.UIO, Setup.INTERLOCK_RS232, Setup.NETBOX_TCP_BINARY);
    campaign.inRealTime(setups, 1, 1).values().forEach(CampaignTest::assertNothingFalse);
  }

  @Test
  void seedRepeatsItsRound() {
    List<String> first = new ArrayList<>();
    List<String> second = new ArrayList<>();
    new Campaign(folder, first::add).inMemory(Setup.ESPEC_RS485, 2, 5);
    new Campaign(folder, second::add).inMemory(Setup.ESPEC_RS485, 2, 5);
    assertThat(first).hasSizeGreaterThan(100).isEqualTo(second);
  }

  @ParameterizedTest
  @EnumSource
  void plantedFlawIsFound(PlantedKind.Flaw flaw) {
    var planted = new PlantedKind(new InterlockKind(), flaw);
    var campaign =
        new Campaign(folder, List.of(planted), List.of(Trouble.UNPLUG, Trouble.LOST_REPLY), null);
    assertThat(campaign.inMemory(Setup.INTERLOCK_RS232, 1, 8).findings())
        .extracting(Finding::kind)
        .contains(flaw.finding);
  }

  @Test
  void onlyOneDigitTurnedIntoAnotherIsExcused() {
    assertThat(Notation.TENTHS.flipsInto(23.5, 27.5)).isTrue();
    assertThat(Notation.TENTHS.flipsInto(23.5, 24.5)).isFalse();
    assertThat(Notation.TENTHS.flipsInto(20.5, 2.5)).isFalse();
    assertThat(Notation.HEXADECIMAL.flipsInto(0x0A0, 0x0C0)).isTrue();
    assertThat(Notation.GUARDED.flipsInto(0, 1)).isFalse();
  }

  private static void assertNothingFalse(Tally tally) {
    assertThat(tally.findings())
        .filteredOn(found -> found.kind() != Finding.Kind.SLOW_RECOVERY)
        .isEmpty();
  }
}
