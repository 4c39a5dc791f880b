// Package popularity predicts an item's views on the next day from its daily
// views so far (Koch, Werner, Rizk and Steinmetz 2018, section III-B).
//
// An item's age is the number of days observed. The linear models are fitted
// for each age, to minimise the relative squared error of the next day's
// cumulative views. [Evaluate] cross-validates the models, [Fit] fits them on a
// whole table, and a [Forecaster] replays a table without seeing its future.
package popularity
