package io.instrua.opcua.security;

import io.instrua.pki.Credential;
import java.security.KeyPair;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Optional;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.security.CertificateGroup;
import org.eclipse.milo.opcua.stack.core.security.CertificateManager;
import org.eclipse.milo.opcua.stack.core.security.CertificateQuarantine;
import org.eclipse.milo.opcua.stack.core.security.CertificateValidator;
import org.eclipse.milo.opcua.stack.core.security.TrustListManager;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;

/**
 * Our certificates in the shape that Milo asks for. It uses the keys and the validator; the rest is
 * for managing certificates over OPC UA, which is not offered.
 *
 * @param address of the client that is judged
 */
record MiloCertificates(OwnCertificate own, ClientCertificates clients, String address)
    implements CertificateManager, CertificateGroup {

  @Override
  public CertificateValidator getCertificateValidator() {
    return (chain, claimedUri, hosts) -> clients.check(chain, claimedUri, address);
  }

  @Override
  public Optional<KeyPair> getKeyPair(ByteString thumbprint) {
    return own.find(thumbprint).map(Credential::keys);
  }

  @Override
  public Optional<KeyPair> getKeyPair(NodeId type) {
    return Optional.of(own.current().keys());
  }

  @Override
  public Optional<X509Certificate> getCertificate(ByteString thumbprint) {
    return own.find(thumbprint).map(Credential::certificate);
  }

  @Override
  public Optional<X509Certificate[]> getCertificateChain(ByteString thumbprint) {
    return own.find(thumbprint).map(MiloCertificates::chain);
  }

  @Override
  public Optional<X509Certificate[]> getCertificateChain(NodeId type) {
    return Optional.of(chain(own.current()));
  }

  @Override
  public Optional<CertificateGroup> getCertificateGroup(ByteString thumbprint) {
    return own.find(thumbprint).map(found -> this);
  }

  @Override
  public Optional<CertificateGroup> getCertificateGroup(NodeId id) {
    return id.equals(getCertificateGroupId()) ? Optional.of(this) : Optional.empty();
  }

  @Override
  public List<CertificateGroup> getCertificateGroups() {
    return List.of(this);
  }

  @Override
  public NodeId getCertificateGroupId() {
    return NodeIds.ServerConfiguration_CertificateGroups_DefaultApplicationGroup;
  }

  @Override
  public List<NodeId> getSupportedCertificateTypeIds() {
    return List.of(NodeIds.RsaSha256ApplicationCertificateType);
  }

  @Override
  public List<CertificateGroup.Entry> getCertificateEntries() {
    return List.of(
        new CertificateGroup.Entry(
            getCertificateGroupId(),
            NodeIds.RsaSha256ApplicationCertificateType,
            chain(own.current())));
  }

  @Override
  public CertificateQuarantine getCertificateQuarantine() {
    throw notOffered();
  }

  @Override
  public TrustListManager getTrustListManager() {
    throw notOffered();
  }

  @Override
  public org.eclipse.milo.opcua.stack.core.security.CertificateFactory getCertificateFactory() {
    throw notOffered();
  }

  @Override
  public void updateCertificate(NodeId type, KeyPair keys, X509Certificate[] chain) {
    throw notOffered();
  }

  private static X509Certificate[] chain(Credential credential) {
    return credential.chain().toArray(X509Certificate[]::new);
  }

  private static UnsupportedOperationException notOffered() {
    return new UnsupportedOperationException("Certificates are managed with the cert command");
  }
}
