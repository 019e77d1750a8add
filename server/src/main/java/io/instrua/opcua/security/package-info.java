/** Logins, certificates and the audit trail, as OPC UA meets them. */
package io.instrua.opcua.security;
