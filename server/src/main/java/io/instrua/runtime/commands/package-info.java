/** Operator methods as scalar tags, with a handshake that runs each request at most once. */
package io.instrua.runtime.commands;
