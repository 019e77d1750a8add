/** Serves the nodes: browsing, reads from the cache, writes, calls and pushed changes. */
package io.instrua.opcua.space;
