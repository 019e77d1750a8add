package io.instrua.app;

import io.instrua.config.InputException;
import io.instrua.config.Spelling;
import io.instrua.opcua.ServerSettings;
import io.instrua.opcua.security.ServerNames;
import io.instrua.pki.Certificates;
import io.instrua.pki.Credential;
import io.instrua.pki.CredentialFile;
import io.instrua.pki.PkiFile;
import io.instrua.pki.Shelf;
import io.instrua.pki.Trust;
import io.instrua.pki.TrustStore;
import io.instrua.pki.Verdict;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.security.PrivateKey;
import java.security.cert.CRLException;
import java.security.cert.X509CRL;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "cert",
    synopsisSubcommandLabel = "COMMAND",
    description = "Manage clients' certificates and the server's. A running server follows.")
final class CertCommand {
  private static final String WHICH = "THUMBPRINT|FILE";
  private static final String WHICH_MEANS =
      "A thumbprint from 'cert list' (8 digits or more), or a DER or PEM file.";

  @Spec CommandSpec spec;

  @Command(name = "list", description = "List the server's, trusted and rejected certificates.")
  void list(@Mixin ConfigOption config) throws IOException {
    Path data = config.server().data();
    Trust trust = new TrustStore(data).readAll();
    for (Shelf shelf : List.of(Shelf.REJECTED, Shelf.BLOCKED, Shelf.TRUSTED, Shelf.ISSUERS)) {
      for (X509Certificate certificate : trust.on(shelf)) {
        state(trust, shelf, certificate).ifPresent(state -> say(row(state, certificate)));
      }
    }
    new CredentialFile(data)
        .read()
        .ifPresentOrElse(
            own -> say(row("server", own.certificate())),
            () -> remark("The server makes its own certificate when it first runs."));
    for (X509CRL list : trust.revocationLists()) {
      String issuer = Certificates.printable(list.getIssuerX500Principal().toString());
      say("Revocation list of " + issuer + ", issued " + list.getThisUpdate().toInstant());
    }
    trust.warnings(Instant.now()).forEach(this::remark);
  }

  @Command(name = "trust", description = "Trust a client or a CA, or add a CA's revocation list.")
  void trust(
      @Parameters(paramLabel = WHICH, description = WHICH_MEANS) String which,
      @Option(
              names = "--issuer",
              description = "Keep a CA to complete chains, without trusting its clients.")
          boolean issuer,
      @Mixin ConfigOption config)
      throws IOException, CRLException {
    var store = new TrustStore(config.server().data());
    PkiFile content = find(which, store);
    List<X509Certificate> chosen = issuer ? content.certificates() : subjects(content);
    if (issuer && !chosen.stream().allMatch(Certificates::isAuthority)) {
      throw new InputException(
          "--issuer is for a CA's certificate. Leave it out to trust a client.");
    }
    for (X509Certificate certificate : content.certificates()) {
      // The CAs in a client's chain are kept, but trusting one client must not trust them all.
      if (chosen.contains(certificate)) {
        store.move(certificate, issuer ? Shelf.ISSUERS : Shelf.TRUSTED);
        say(row(issuer ? "issuer" : trustedAs(certificate), certificate));
      } else if (store.current().shelves().values().stream()
          .noneMatch(all -> all.contains(certificate))) {
        store.move(certificate, Shelf.ISSUERS);
        say(row("issuer", certificate));
      }
    }
    for (X509CRL list : content.revocationLists()) {
      store.add(list);
      Set<?> revoked = list.getRevokedCertificates();
      say("Added a revocation list; certificates on it: " + (revoked == null ? 0 : revoked.size()));
    }
    for (X509Certificate certificate : chosen) {
      remarkOn(certificate, store.current());
    }
  }

  @Command(
      name = "reject",
      description = "Refuse a client or a CA from now on, and end its sessions.")
  void reject(
      @Parameters(paramLabel = WHICH, description = WHICH_MEANS) String which,
      @Mixin ConfigOption config)
      throws IOException {
    var store = new TrustStore(config.server().data());
    List<X509Certificate> chosen = subjects(find(which, store));
    if (chosen.isEmpty()) {
      throw new InputException(which + " is a revocation list. Add it with 'instrua cert trust'.");
    }
    for (X509Certificate certificate : chosen) {
      store.move(certificate, Shelf.BLOCKED);
      say(row("rejected (blocked)", certificate));
    }
  }

  @Command(name = "renew", description = "Give the server a new key and self-signed certificate.")
  void renew(@Mixin ConfigOption config) throws IOException {
    ServerSettings settings = config.server();
    replace(settings, new ServerNames(settings).selfSigned(readable(settings)));
  }

  @Command(name = "request", description = "Print a signing request for the plant's CA.")
  void request(@Mixin ConfigOption config) throws IOException {
    ServerSettings settings = config.server();
    var names = new ServerNames(settings);
    var file = new CredentialFile(settings.data());
    Credential own = file.read().orElse(null);
    if (own == null) {
      own = names.selfSigned(Optional.empty());
      file.write(own);
    }
    say(own.request(names.applicationUri(Optional.of(own)), settings.advertised()).strip());
  }

  @Command(name = "install", description = "Give the server a certificate from the plant's CA.")
  void install(
      @Parameters(
              paramLabel = "FILE",
              description =
                  "The certificate and its issuers, in DER or PEM; or a .pfx or .p12 file.")
          Path file,
      @Option(
              names = "--key",
              paramLabel = "FILE",
              description = "Its private key. Default: the one in FILE, or else the server's.")
          @Nullable Path keyFile,
      @Mixin ConfigOption config)
      throws IOException {
    ServerSettings settings = config.server();
    PkiFile content =
        file.toString().matches("(?i).*\\.(pfx|p12)")
            ? PkiFile.readPkcs12(
                file, PasswordInput.read("Password of " + file, false).toCharArray())
            : PkiFile.read(file);
    PrivateKey key =
        (keyFile != null
                ? PkiFile.read(keyFile).key()
                : content.key().or(() -> readable(settings).map(Credential::key)))
            .orElseThrow(
                () -> new InputException("There is no private key. Name its file with --key."));
    Credential credential = CredentialFile.match(key, content.certificates(), file);
    new ServerNames(settings).requireUri(credential);
    if (!Certificates.isCurrent(credential.certificate(), Instant.now())) {
      String trouble = Certificates.timeTrouble(credential.certificate(), Instant.now()).orElse("");
      throw new InputException(
          "The certificate in " + file + " " + trouble + ". Nothing was changed.");
    }
    replace(settings, credential);
  }

  private void replace(ServerSettings settings, Credential credential) throws IOException {
    Optional<String> before = readable(settings).map(Credential::applicationUri);
    var file = new CredentialFile(settings.data());
    file.write(credential);
    say(row("server", credential.certificate()));
    say(
        "Clients must trust it anew, unless they trust its CA. It is in "
            + file.publicCopy()
            + ".");
    if (before.filter(uri -> !uri.equals(credential.applicationUri())).isPresent()) {
      say("The application URI is now " + credential.applicationUri() + ", which takes a restart.");
    }
    new ServerNames(settings).warnings(credential, Instant.now()).forEach(this::remark);
  }

  /** A damaged certificate is one of the reasons to replace it. */
  private static Optional<Credential> readable(ServerSettings settings) {
    try {
      return new CredentialFile(settings.data()).read();
    } catch (InputException e) {
      return Optional.empty();
    }
  }

  private void remarkOn(X509Certificate certificate, Trust trust) {
    Certificates.timeTrouble(certificate, Instant.now())
        .ifPresent(trouble -> remark("It " + trouble + "."));
    if (trust.isRevoked(certificate)) {
      remark("It is on a revocation list, so it stays refused.");
    } else if (!Certificates.isAuthority(certificate) && !Certificates.isStrong(certificate)) {
      remark("It stays refused: OPC UA needs RSA of 2048 to 4096 bits, and SHA-256.");
    }
  }

  /** The clients in a file; or, if there are only CAs, those that issued none of the others. */
  private static List<X509Certificate> subjects(PkiFile content) {
    List<X509Certificate> all = content.certificates();
    return all.stream()
        .filter(
            each ->
                !Certificates.isAuthority(each)
                    || all.stream().noneMatch(other -> issued(each, other)))
        .toList();
  }

  private static boolean issued(X509Certificate issuer, X509Certificate other) {
    return !issuer.equals(other)
        && other.getIssuerX500Principal().equals(issuer.getSubjectX500Principal());
  }

  private static PkiFile find(String which, TrustStore store) throws IOException {
    String digits = which.replaceAll("[: ]", "").toLowerCase(Locale.ROOT);
    if (new File(which).exists() || !digits.matches("[0-9a-f]{8,40}")) {
      if (!new File(which).isFile()) {
        throw new InputException(
            Spelling.quote(which)
                + " is neither a file nor a thumbprint. See 'instrua cert list'.");
      }
      PkiFile content = PkiFile.read(Path.of(which));
      if (content.certificates().isEmpty() && content.revocationLists().isEmpty()) {
        throw new InputException(which + " holds a private key. Name the certificate's file.");
      }
      return content;
    }
    List<X509Certificate> found =
        store.readAll().shelves().values().stream()
            .flatMap(List::stream)
            .filter(certificate -> Certificates.thumbprint(certificate).startsWith(digits))
            .distinct()
            .toList();
    if (found.size() != 1) {
      throw new InputException(
          (found.isEmpty() ? "No certificate's" : "More than one")
              + " thumbprint begins with "
              + digits
              + ". See 'instrua cert list'.");
    }
    return new PkiFile(found, List.of(), Optional.empty());
  }

  /** Empty for a copy that another shelf overrules. */
  private static Optional<String> state(Trust trust, Shelf shelf, X509Certificate certificate) {
    if (shelf == Shelf.BLOCKED) {
      return Optional.of("rejected (blocked)");
    }
    if (trust.on(Shelf.BLOCKED).contains(certificate)) {
      return Optional.empty();
    }
    if (shelf == Shelf.REJECTED) {
      return trust.on(Shelf.TRUSTED).contains(certificate)
              || trust.judge(List.of(certificate), Instant.now()) == Verdict.TRUSTED
          ? Optional.empty()
          : Optional.of("rejected");
    }
    if (trust.isRevoked(certificate)) {
      return Optional.of("revoked");
    }
    return Optional.of(shelf == Shelf.ISSUERS ? "issuer" : trustedAs(certificate));
  }

  private static String trustedAs(X509Certificate certificate) {
    return Certificates.isAuthority(certificate) ? "trusted CA" : "trusted";
  }

  private static String row(String state, X509Certificate certificate) {
    return String.format(
            Locale.ROOT,
            "%s  %-18s  until %s  %s  %s",
            Certificates.thumbprint(certificate),
            state,
            Certificates.lastDay(certificate),
            Certificates.subject(certificate),
            Certificates.printable(Certificates.applicationUri(certificate).orElse("")))
        .strip();
  }

  private void say(String line) {
    spec.commandLine().getOut().println(line);
  }

  private void remark(String line) {
    spec.commandLine().getErr().println(line);
  }
}
