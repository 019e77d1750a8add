package io.instrua.pki;

import java.security.GeneralSecurityException;
import java.security.cert.CertPath;
import java.security.cert.CertPathBuilder;
import java.security.cert.CertStore;
import java.security.cert.CollectionCertStoreParameters;
import java.security.cert.PKIXBuilderParameters;
import java.security.cert.TrustAnchor;
import java.security.cert.X509CRL;
import java.security.cert.X509CertSelector;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * The trust store as it was at one moment. It judges without a network: no address in a certificate
 * is ever fetched.
 *
 * @param damaged why files could not be read, by shelf
 */
public record Trust(
    Map<Shelf, List<X509Certificate>> shelves,
    List<X509CRL> revocationLists,
    Map<Shelf, List<String>> damaged) {

  public List<X509Certificate> on(Shelf shelf) {
    return shelves.getOrDefault(shelf, List.of());
  }

  /**
   * @param presented a client's certificate, then any issuers that it sent along
   */
  public Verdict judge(List<X509Certificate> presented, Instant now) {
    X509Certificate own = presented.get(0);
    Verdict alone = judgeAlone(own, now);
    if (alone == Verdict.BLOCKED || alone == Verdict.REVOKED || alone == Verdict.WEAK) {
      return alone;
    }
    boolean pinned = on(Shelf.TRUSTED).contains(own);
    List<X509Certificate> issuers = issuers(presented, now);
    if (!pinned && issuers.stream().noneMatch(on(Shelf.TRUSTED)::contains)) {
      return Verdict.UNKNOWN;
    }
    if (issuers.stream().anyMatch(this::isRevoked)) {
      return Verdict.REVOKED;
    }
    if (pinned) {
      return alone;
    }
    if (issuers.stream().anyMatch(on(Shelf.BLOCKED)::contains)) {
      return Verdict.BLOCKED;
    }
    if (damaged.containsKey(Shelf.CRL) || damaged.containsKey(Shelf.BLOCKED)) {
      return Verdict.REVOCATION_UNKNOWN;
    }
    return issuers.stream().allMatch(issuer -> Certificates.isCurrent(issuer, now))
        ? alone
        : Verdict.ISSUER_OUT_OF_DATE;
  }

  /** For a certificate that is vouched for elsewhere, as a user's is by the user file. */
  public Verdict judgeAlone(X509Certificate certificate, Instant now) {
    if (on(Shelf.BLOCKED).contains(certificate)) {
      return Verdict.BLOCKED;
    }
    if (isRevoked(certificate)) {
      return Verdict.REVOKED;
    }
    if (!Certificates.isStrong(certificate)) {
      return Verdict.WEAK;
    }
    return Certificates.isCurrent(certificate, now) ? Verdict.TRUSTED : Verdict.OUT_OF_DATE;
  }

  public boolean isRevoked(X509Certificate certificate) {
    return revocationLists.stream().anyMatch(list -> list.isRevoked(certificate));
  }

  /** What an administrator should see to. */
  public List<String> warnings(Instant now) {
    List<String> warnings = new ArrayList<>();
    damaged.values().forEach(warnings::addAll);
    for (X509Certificate each : vouchers().toList()) {
      String name = Certificates.subject(each) + " (" + Certificates.thumbprint(each) + ")";
      Certificates.timeTrouble(each, now)
          .ifPresent(
              trouble -> warnings.add("The trusted certificate " + name + " " + trouble + "."));
    }
    for (X509CRL list : revocationLists) {
      if (list.getNextUpdate() != null && list.getNextUpdate().toInstant().isBefore(now)) {
        warnings.add(
            "The revocation list of "
                + list.getIssuerX500Principal()
                + " is overdue. It still counts; add the CA's newest with 'instrua cert trust'.");
      }
    }
    return warnings;
  }

  /** What was added and removed, in words, by thumbprint or by the name of a list's CA. */
  public Map<String, String> changesSince(Trust before) {
    Map<String, String> changes = new TreeMap<>();
    for (Shelf shelf : Shelf.values()) {
      before.on(shelf).stream()
          .filter(each -> !on(shelf).contains(each))
          .forEach(
              each ->
                  changes.putIfAbsent(
                      Certificates.thumbprint(each),
                      "Removed from " + shelf.folder() + ": " + Certificates.subject(each)));
      on(shelf).stream()
          .filter(each -> !before.on(shelf).contains(each))
          .forEach(
              each ->
                  changes.put(
                      Certificates.thumbprint(each),
                      "Added to " + shelf.folder() + ": " + Certificates.subject(each)));
    }
    before.revocationLists.stream()
        .filter(list -> !revocationLists.contains(list))
        .forEach(
            list ->
                changes.put(list.getIssuerX500Principal().toString(), "Revocation list removed"));
    revocationLists.stream()
        .filter(list -> !before.revocationLists.contains(list))
        .forEach(
            list -> changes.put(list.getIssuerX500Principal().toString(), "New revocation list"));
    return changes;
  }

  Stream<X509Certificate> vouchers() {
    return Stream.concat(on(Shelf.TRUSTED).stream(), on(Shelf.ISSUERS).stream());
  }

  /** The longest valid chain up to a stored CA, so that a root can revoke a trusted sub-CA. */
  private List<X509Certificate> issuers(List<X509Certificate> presented, Instant now) {
    List<X509Certificate> authorities = vouchers().filter(Certificates::isAuthority).toList();
    List<X509Certificate> candidates = new ArrayList<>(authorities);
    presented.stream().skip(1).limit(8).filter(Certificates::isAuthority).forEach(candidates::add);
    candidates.add(presented.get(0));
    Comparator<List<X509Certificate>> best =
        Comparator.<List<X509Certificate>, Boolean>comparing(
                path -> path.stream().anyMatch(on(Shelf.TRUSTED)::contains))
            .thenComparing(path -> path.stream().allMatch(ca -> Certificates.isCurrent(ca, now)))
            .thenComparing(List::size);
    return authorities.stream()
        .map(anchor -> path(presented.get(0), anchor, candidates, now))
        .max(best)
        .orElse(List.of());
  }

  @SuppressWarnings("JavaUtilDate") // The JDK's path builder takes no other kind of time.
  private static List<X509Certificate> path(
      X509Certificate own, X509Certificate anchor, List<X509Certificate> candidates, Instant now) {
    try {
      var target = new X509CertSelector();
      target.setCertificate(own);
      var rules = new PKIXBuilderParameters(Set.of(new TrustAnchor(anchor, null)), target);
      rules.setRevocationEnabled(false);
      // An expired certificate is to be reported as that, and not as a stranger's.
      rules.setDate(Certificates.isCurrent(own, now) ? Date.from(now) : own.getNotAfter());
      rules.addCertStore(
          CertStore.getInstance("Collection", new CollectionCertStoreParameters(candidates)));
      CertPath path = CertPathBuilder.getInstance("PKIX").build(rules).getCertPath();
      return Stream.concat(
              path.getCertificates().stream().skip(1).map(X509Certificate.class::cast),
              Stream.of(anchor))
          .toList();
    } catch (GeneralSecurityException noPath) {
      return List.of();
    }
  }
}
