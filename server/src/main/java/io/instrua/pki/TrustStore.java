package io.instrua.pki;

import io.instrua.config.InputException;
import io.instrua.config.PrivateFiles;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.cert.CRLException;
import java.security.cert.X509CRL;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** The folders under {@code pki}. Commands change them while a server follows them. */
public final class TrustStore {
  /** Any stranger can add one, so the oldest make way. */
  static final int MAX_REJECTED = 100;

  private static final int MAX_REJECTED_BYTES = 16 << 10;
  private static final List<Shelf> BINDING =
      List.of(Shelf.TRUSTED, Shelf.ISSUERS, Shelf.BLOCKED, Shelf.CRL);

  private final Path root;
  private Trust cached = new Trust(Map.of(), List.of(), Map.of());
  private String stamp = "";

  public TrustStore(Path data) {
    root = data.resolve("pki");
  }

  /** Makes the folders, for those who copy files into them. */
  public void create() throws IOException {
    for (Shelf shelf : Shelf.values()) {
      PrivateFiles.folder(root.resolve(shelf.folder()));
    }
  }

  /** All but the rejected. It is the same object for as long as no file changes. */
  public synchronized Trust current() throws IOException {
    var now = new StringBuilder();
    for (Shelf shelf : BINDING) {
      for (Path file : files(shelf)) {
        now.append(file).append(PrivateFiles.stamp(file)).append(Files.isReadable(file));
      }
    }
    if (!stamp.contentEquals(now)) {
      cached = read(BINDING);
      stamp = now.toString();
    }
    return cached;
  }

  public Trust readAll() throws IOException {
    return read(List.of(Shelf.values()));
  }

  /** Puts a certificate on one shelf, and takes it off the others. */
  public void move(X509Certificate certificate, Shelf target) throws IOException {
    write(certificate, target);
    for (Shelf shelf : Shelf.values()) {
      if (shelf != target) {
        remove(certificate, shelf);
      }
    }
  }

  /** Keeps a stranger's certificate, so that a command can trust it by its thumbprint. */
  public void keepRejected(X509Certificate certificate) throws IOException {
    if (Certificates.encoded(certificate).length > MAX_REJECTED_BYTES) {
      return;
    }
    write(certificate, Shelf.REJECTED);
    List<Path> files = new ArrayList<>(files(Shelf.REJECTED));
    files.sort(Comparator.comparingLong(file -> -file.toFile().lastModified()));
    for (Path old : files.subList(Math.min(MAX_REJECTED, files.size()), files.size())) {
      Files.deleteIfExists(old);
    }
  }

  /**
   * Adds a revocation list in the place of its CA's earlier one.
   *
   * @throws InputException if no stored CA signed it, or a newer one is there
   */
  public void add(X509CRL list) throws IOException, CRLException {
    Trust trust = current();
    X509Certificate authority =
        trust
            .vouchers()
            .filter(each -> signed(each, list))
            .findFirst()
            .orElseThrow(
                () ->
                    new InputException(
                        "No stored CA signed this revocation list. Add the certificate of "
                            + Certificates.printable(list.getIssuerX500Principal().toString())
                            + " first."));
    Instant issued = list.getThisUpdate().toInstant();
    if (trust.revocationLists().stream()
        .anyMatch(
            old -> signed(authority, old) && old.getThisUpdate().toInstant().isAfter(issued))) {
      throw new InputException("A newer revocation list of this CA is stored already, and stays.");
    }
    // A delta list adds to the full one, so it must not take its place.
    String suffix = list.getExtensionValue("2.5.29.27") == null ? ".crl" : "-delta.crl";
    Path folder = root.resolve(Shelf.CRL.folder());
    PrivateFiles.write(
        folder.resolve(Certificates.thumbprint(authority) + suffix), list.getEncoded());
  }

  private static boolean signed(X509Certificate authority, X509CRL list) {
    try {
      list.verify(authority.getPublicKey());
      return list.getIssuerX500Principal().equals(authority.getSubjectX500Principal());
    } catch (GeneralSecurityException e) {
      return false;
    }
  }

  private void write(X509Certificate certificate, Shelf shelf) throws IOException {
    Path file = root.resolve(shelf.folder()).resolve(Certificates.thumbprint(certificate) + ".der");
    PrivateFiles.write(file, Certificates.encoded(certificate));
  }

  /** A file that someone copied in may hold more, so it goes only if this is all that it holds. */
  private void remove(X509Certificate certificate, Shelf shelf) throws IOException {
    var alone = new PkiFile(List.of(certificate), List.of(), Optional.empty());
    for (Path file : files(shelf)) {
      if (content(file, problem -> {}).filter(alone::equals).isPresent()) {
        Files.deleteIfExists(file);
      }
    }
  }

  private Trust read(List<Shelf> shelves) throws IOException {
    Map<Shelf, List<X509Certificate>> certificates = new EnumMap<>(Shelf.class);
    Map<Shelf, List<String>> damaged = new EnumMap<>(Shelf.class);
    List<X509CRL> lists = new ArrayList<>();
    for (Shelf shelf : shelves) {
      Set<X509Certificate> found = new LinkedHashSet<>();
      for (Path file : files(shelf)) {
        content(file, why -> damaged.computeIfAbsent(shelf, key -> new ArrayList<>()).add(why))
            .ifPresent(
                content -> {
                  found.addAll(content.certificates());
                  lists.addAll(content.revocationLists());
                });
      }
      certificates.put(shelf, List.copyOf(found));
    }
    return new Trust(certificates, lists, damaged);
  }

  private static Optional<PkiFile> content(Path file, Consumer<String> problems) {
    try {
      return Optional.of(PkiFile.read(file));
    } catch (InputException e) {
      if (Files.exists(file)) {
        problems.accept(e.getMessage());
      }
      return Optional.empty();
    }
  }

  private List<Path> files(Shelf shelf) throws IOException {
    Path folder = root.resolve(shelf.folder());
    try (Stream<Path> entries = Files.list(folder)) {
      return entries
          .filter(file -> Files.isRegularFile(file) && !file.toFile().getName().startsWith("."))
          .sorted()
          .toList();
    } catch (NoSuchFileException e) {
      return List.of();
    } catch (AccessDeniedException e) {
      throw new IOException("Cannot read " + folder + ". Use the account that runs the server.", e);
    }
  }
}
