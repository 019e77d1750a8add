/** The state of every alarm: raised by its rule, handled by operators, and kept over a restart. */
package io.instrua.runtime.alarm;
