package io.instrua.instrument.espec;

import static org.assertj.core.api.Assertions.assertThat;

import io.instrua.model.Status;
import io.instrua.model.ValueType;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModelsTest {
  @ParameterizedTest
  @CsvSource({
    "SH-642, New, true",
    "SU-262, New, false",
    "SH-641, Old, true",
    "SU-661, Old, false",
    "LHU-114, New, true",
    "LU-113, Old, false",
    "MC-712, New, false",
    "MC-711, Old, false",
    "CSH-112, New, true",
    "CWH-112, New, true"
  })
  void everyModelIsDetectedAndRuns(String model, String series, boolean humid) {
    Rig rig = Rig.of(model);
    assertThat(rig.bench().unfedPoints()).isEmpty();
    assertThat(rig.settings()).isEmpty();
    assertThat(ValueType.label((Enum<?>) rig.value("Identity.Series"))).isEqualTo(series);
    assertThat(rig.status("Humidity.Actual"))
        .isEqualTo(humid ? Status.GOOD : Status.BAD_NOT_SUPPORTED);

    rig.write("Temperature.Setpoint", 29.96);
    rig.call("RunConstant");
    assertThat(rig.value("Temperature.Setpoint")).isEqualTo(30.0);
    rig.call("RunPrgm", 20.0, 40.0, humid, 50.0, 60.0, 90);
    assertThat(rig.value("Mode")).isEqualTo(Mode.RUN);
    assertThat(rig.value("RemoteProgram.Running")).isEqualTo(true);
    assertThat((Long) rig.value("RemoteProgram.MinutesLeft")).isBetween(89L, 90L);
    assertThat(rig.value("RemoteProgram.EndTemperature")).isEqualTo(40.0);

    rig.network().unplug();
    rig.run(2);
    assertThat(rig.status("Temperature.Actual"))
        .isEqualTo(Status.UNCERTAIN_NO_COMMUNICATION_LAST_USABLE_VALUE);
    rig.network().plugIn();
    rig.bench().connect();
    assertThat(rig.bench().unfedPoints()).isEmpty();

    rig.call("Stop");
    assertThat(rig.value("Mode")).isEqualTo(Mode.STANDBY);
    assertThat(rig.events())
        .containsExactly(
            "The remote program started", "The remote program ended; the mode is Standby");
    assertThat(rig.bench().instrument().port().statistics().badFrames()).isZero();
    assertThat(rig.simulation().pauseViolations()).isZero();
  }
}
