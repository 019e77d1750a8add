/** Describes OPC UA nodes from the model, for the running server and for exports alike. */
package io.instrua.opcua.nodes;
