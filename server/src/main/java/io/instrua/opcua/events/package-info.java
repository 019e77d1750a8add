/** Delivers events and conditions to subscribers, each through its own filter. */
package io.instrua.opcua.events;
