/** The vocabulary: typed points, commands, events and alarms, and samples with their quality. */
package io.instrua.model;
