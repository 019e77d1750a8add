package io.instrua.app;

import io.instrua.config.InputException;
import io.instrua.opcua.Preload;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/**
 * The command line. A command prints through its picocli writers, and fails by throwing: an {@link
 * InputException} for a user's mistake (status 2), an {@link IOException} for a failure (status 1).
 */
@Command(
    name = "instrua",
    description = "An OPC UA server for lab instruments.",
    mixinStandardHelpOptions = true,
    scope = ScopeType.INHERIT,
    versionProvider = Main.Version.class,
    synopsisSubcommandLabel = "COMMAND")
public final class Main {
  private static final List<Class<?>> COMMANDS =
      List.of(
          DemoCommand.class,
          RunCommand.class,
          CheckCommand.class,
          SimulateCommand.class,
          UserCommand.class,
          CertCommand.class,
          ProbeCommand.class,
          ProgramCommand.class,
          ReloadCommand.class,
          ExportCommand.class,
          HistoryCommand.class);
  private static final int FAILED = 1;
  private static final int BAD_INPUT = 2;

  private Main() {}

  public static void main(String[] args) {
    if (args.length > 0 && (args[0].equals("run") || args[0].equals("demo"))) {
      Preload.begin();
    }
    // Exports are UTF-8 whatever the locale of the shell that redirects them.
    var out = new PrintWriter(new OutputStreamWriter(System.out, StandardCharsets.UTF_8), true);
    var err = new PrintWriter(new OutputStreamWriter(System.err, StandardCharsets.UTF_8), true);
    System.exit(run(out, err, args));
  }

  /** Runs a command and returns its exit status. */
  public static int run(PrintWriter out, PrintWriter err, String... args) {
    int status =
        commandLine(args)
            .setOut(out)
            .setErr(err)
            .setExpandAtFiles(false)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setParameterExceptionHandler(Main::misused)
            .setExecutionExceptionHandler(Main::failed)
            .execute(args);
    if (out.checkError() && status == 0) {
      err.println("The output could not be written in full.");
      status = FAILED;
    }
    err.flush();
    return status;
  }

  /** With only the command that is named, if one is: picocli is slow to read them all. */
  private static CommandLine commandLine(String[] args) {
    String first = args.length == 0 ? "" : args[0];
    List<Class<?>> named =
        COMMANDS.stream()
            .filter(command -> command.getAnnotation(Command.class).name().equals(first))
            .toList();
    var line = new CommandLine(new Main());
    (named.isEmpty() ? COMMANDS : named).forEach(line::addSubcommand);
    return line;
  }

  static String version() {
    return Objects.requireNonNullElse(Main.class.getPackage().getImplementationVersion(), "dev");
  }

  private static int misused(ParameterException problem, String[] args) {
    CommandLine command = problem.getCommandLine();
    PrintWriter err = command.getErr();
    if (args.length == 0) {
      command.usage(err);
    } else {
      err.println(problem.getMessage());
      UnmatchedArgumentException.printSuggestions(problem, err);
      err.println("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
    }
    return BAD_INPUT;
  }

  private static int failed(Exception problem, CommandLine command, ParseResult parsed)
      throws Exception {
    Throwable cause = problem instanceof UncheckedIOException io ? io.getCause() : problem;
    if (!(cause instanceof InputException || cause instanceof IOException)) {
      throw problem;
    }
    command.getErr().println(cause.getMessage());
    return cause instanceof InputException ? BAD_INPUT : FAILED;
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"instrua " + version()};
    }
  }
}
