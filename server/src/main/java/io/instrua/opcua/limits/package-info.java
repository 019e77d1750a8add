/** The stated limits, and their enforcement where Milo has none. */
package io.instrua.opcua.limits;
