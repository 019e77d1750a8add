/** The OPC UA server. This package and those below it hold all code that knows Milo. */
package io.instrua.opcua;
