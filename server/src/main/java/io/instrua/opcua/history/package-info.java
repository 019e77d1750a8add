/** Answers HistoryRead from the archive, as OPC UA Parts 11 and 13 describe it. */
package io.instrua.opcua.history;
