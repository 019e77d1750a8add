/** Writes the address space in the formats that other tools import. */
package io.instrua.opcua.export;
