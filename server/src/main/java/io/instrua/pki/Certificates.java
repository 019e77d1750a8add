package io.instrua.pki;

import io.netty.util.NetUtil;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.cert.CertificateEncodingException;
import java.security.cert.CertificateParsingException;
import java.security.cert.X509Certificate;
import java.security.interfaces.RSAPublicKey;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Collection;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.bouncycastle.asn1.ASN1OctetString;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;

/** Facts about a certificate, in the forms that people compare. */
public final class Certificates {
  private static final Duration NOTICE = Duration.ofDays(30);

  private Certificates() {}

  /** The SHA-1 that OPC UA clients show, in lower-case hex. */
  public static String thumbprint(X509Certificate certificate) {
    return digest("SHA-1", encoded(certificate));
  }

  public static String sha256(X509Certificate certificate) {
    return digest("SHA-256", encoded(certificate));
  }

  /** The subject, cut short and safe to print: a stranger may have written it. */
  public static String subject(X509Certificate certificate) {
    return printable(certificate.getSubjectX500Principal().toString());
  }

  public static String printable(String text) {
    String clean = text.replaceAll("[\\p{C}\\p{Zl}\\p{Zp}]", "?");
    return clean.length() <= 160 ? clean : clean.substring(0, 160) + "...";
  }

  public static LocalDate lastDay(X509Certificate certificate) {
    return LocalDate.ofInstant(certificate.getNotAfter().toInstant(), ZoneOffset.UTC);
  }

  public static Optional<String> applicationUri(X509Certificate certificate) {
    return alternativeNames(certificate, GeneralName.uniformResourceIdentifier).findFirst();
  }

  /** The host names and addresses that it is made out to. */
  public static List<String> hosts(X509Certificate certificate) {
    return Stream.concat(
            alternativeNames(certificate, GeneralName.dNSName),
            alternativeNames(certificate, GeneralName.iPAddress))
        .toList();
  }

  public static boolean isCurrent(X509Certificate certificate, Instant now) {
    return !now.isBefore(certificate.getNotBefore().toInstant())
        && !now.isAfter(certificate.getNotAfter().toInstant());
  }

  /** Words such as {@code expires on 2030-01-31}, if that is within 30 days or it is not valid. */
  public static Optional<String> timeTrouble(X509Certificate certificate, Instant now) {
    Instant start = certificate.getNotBefore().toInstant();
    Instant end = certificate.getNotAfter().toInstant();
    if (now.isBefore(start)) {
      return Optional.of("is not valid before " + start + " (check the clocks)");
    }
    String verb = now.isAfter(end) ? "expired on " : "expires on ";
    return now.plus(NOTICE).isAfter(end)
        ? Optional.of(verb + lastDay(certificate))
        : Optional.empty();
  }

  /** Whether the security policies accept it: RSA of 2,048 to 4,096 bits, and no SHA-1 or MD5. */
  public static boolean isStrong(X509Certificate certificate) {
    return certificate.getPublicKey() instanceof RSAPublicKey key
        && key.getModulus().bitLength() >= 2048
        && key.getModulus().bitLength() <= 4096
        && !certificate.getSigAlgName().matches("(?i)(SHA1|MD[25])with.*");
  }

  /** Many clients' own certificates claim to be a CA's. Trusting a client must not make it one. */
  public static boolean isAuthority(X509Certificate certificate) {
    return certificate.getBasicConstraints() >= 0 && applicationUri(certificate).isEmpty();
  }

  static byte[] encoded(X509Certificate certificate) {
    try {
      return certificate.getEncoded();
    } catch (CertificateEncodingException e) {
      throw new IllegalStateException(e);
    }
  }

  static String digest(String algorithm, byte[] bytes) {
    try {
      return HexFormat.of().formatHex(MessageDigest.getInstance(algorithm).digest(bytes));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }

  private static Stream<String> alternativeNames(X509Certificate certificate, int kind) {
    Collection<List<?>> names;
    try {
      names = certificate.getSubjectAlternativeNames();
    } catch (CertificateParsingException e) {
      names = null;
    }
    return names == null
        ? leniently(certificate, kind)
        : names.stream().filter(name -> name.get(0).equals(kind)).map(name -> "" + name.get(1));
  }

  /** The JDK drops all names if one is malformed, and some clients put spaces in their URI. */
  private static Stream<String> leniently(X509Certificate certificate, int kind) {
    byte[] extension = certificate.getExtensionValue("2.5.29.17");
    if (extension == null) {
      return Stream.empty();
    }
    try {
      byte[] content = ASN1OctetString.getInstance(extension).getOctets();
      return Arrays.stream(GeneralNames.getInstance(content).getNames())
          .filter(name -> name.getTagNo() == kind)
          .flatMap(name -> text(name).stream());
    } catch (IllegalArgumentException | IllegalStateException e) {
      return Stream.empty();
    }
  }

  private static Optional<String> text(GeneralName name) {
    if (name.getName() instanceof ASN1OctetString address) {
      byte[] bytes = address.getOctets();
      return bytes.length == 4 || bytes.length == 16
          ? Optional.of(NetUtil.bytesToIpAddress(bytes))
          : Optional.empty();
    }
    return Optional.of(name.getName().toString());
  }
}
