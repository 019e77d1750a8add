/** ESPEC temperature and humidity chambers of the old and the new series. */
package io.instrua.instrument.espec;
