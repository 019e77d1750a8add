/** The read-only status page, with metrics for Prometheus and a health check. */
package io.instrua.web;
