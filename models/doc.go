// Package models keeps together all that turns audio into labels: the front
// end's settings, a network and any number of classifiers. Such a [Bundle] is a
// folder with a manifest, and has an id that follows from its content.
//
// Two bundles come with Mira. [Choi] runs on the published weights, which are
// fetched once; [Builtin] needs no download. docs/bundles.md describes the format.
package models
