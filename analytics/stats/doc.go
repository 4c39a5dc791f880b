// Package stats describes a request trace: how its mix of genres moves over the
// day, its load, its popularity curve and the age of what is requested
// (Koch, Krupii and Hausheer 2017, sections 3 and 5.1).
//
// Hours and days are those of the trace's time zone.
package stats
