package io.instrua;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds the imports to the table in docs/architecture.md. */
class ArchitectureTest {
  private static final ImportOption HAS_MAIN_SOURCE =
      location -> {
        String file = location.asURI().toString().replaceAll(".*/io/instrua/|(\\$.*)?\\.class", "");
        return Files.exists(Path.of("src/main/java/io/instrua", file + ".java"));
      };
  private static final JavaClasses MAIN =
      new ClassFileImporter().withImportOption(HAS_MAIN_SOURCE).importPackages("io.instrua");

  @ParameterizedTest
  @CsvSource({
    "model, model",
    "config, config",
    "link, link",
    "sim, sim",
    "runtime, model config link",
    "probe, model config link runtime",
    "instrument, model config link runtime probe",
    "history, model config",
    "users, model config",
    "pki, config",
    "audit, model config",
    "web, model config link runtime history users",
    "opcua, model config link runtime history users pki audit",
  })
  void aPackageImportsOnlyThoseBelowIt(String name, String allowed) {
    String[] packages =
        Stream.of((name + " " + allowed).split(" "))
            .map(each -> "io.instrua." + each + "..")
            .toArray(String[]::new);
    noClasses()
        .that()
        .resideInAPackage("io.instrua." + name + "..")
        .should()
        .dependOnClassesThat(
            resideInAPackage("io.instrua..").and(resideOutsideOfPackages(packages)))
        .check(MAIN);
  }

  @Test
  void instrumentsKnowNothingOfEachOtherAndNoPackagesFormACycle() {
    slices().matching("io.instrua.instrument.(*)..").should().notDependOnEachOther().check(MAIN);
    slices().matching("io.instrua.(*)..").should().beFreeOfCycles().check(MAIN);
  }

  @Test
  void onlyTheOpcUaPackageKnowsMilo() {
    noClasses()
        .that()
        .resideOutsideOfPackage("io.instrua.opcua..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.eclipse.milo..")
        .check(MAIN);
  }

  @Test
  void onlyTheCommandLineKnowsTheSimulators() {
    classes()
        .that()
        .resideInAPackage("io.instrua.sim..")
        .should()
        .onlyHaveDependentClassesThat()
        .resideInAnyPackage("io.instrua.sim..", "io.instrua.app..")
        .check(MAIN);
  }

  @Test
  void driversHoldNoThreads() {
    noClasses()
        .that()
        .resideInAPackage("io.instrua.instrument..")
        .should()
        .dependOnClassesThat()
        .haveNameMatching(
            "java\\.lang\\.Thread|java\\.util\\.concurrent\\.(.*Executor.*|locks\\..*)")
        .check(MAIN);
  }
}
