/** The audit trail: who did what, and what was refused, in rotating files. */
package io.instrua.audit;
