/** Runs drivers: polls, queues commands, keeps the values, and marks them when they go stale. */
package io.instrua.runtime;
