package io.instrua.opcua.security;

import java.security.Provider;

/**
 * The two algorithms of Aes256_Sha256_RsaPss, under the names by which Milo asks for them. They are
 * BouncyCastle's, but its own provider would load hundreds of classes at each start.
 */
final class PssProvider extends Provider {
  private static final long serialVersionUID = 1;
  private static final String RSA = "org.bouncycastle.jcajce.provider.asymmetric.rsa.";

  private PssProvider() {
    super("InstruaPss", "1", "RSA-PSS and RSA-OAEP with SHA-256");
    put("Signature.SHA256withRSA/PSS", RSA + "PSSSignatureSpi$SHA256withRSA");
    put("Cipher.RSA", RSA + "CipherSpi$NoPadding");
  }

  /** It comes last, so it serves only what the JDK does not. */
  static void install() {
    java.security.Security.addProvider(new PssProvider());
  }
}
