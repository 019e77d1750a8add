/** The server's certificate, and the certificates that it trusts, as files in the data folder. */
package io.instrua.pki;
