// Package prefs models each user's taste as Lee, Molisch, Sastry and Raman do in
// "Individual Preference Probability Modeling and Parameterization for Video
// Content in Wireless Caching Networks" (2019). Equation numbers are that paper's.
//
// A user likes a few genres, in an order and with a concentration of their own.
// Within a genre, all users share one popularity curve over its items.
//
// A [Model] comes from [Preset], [Load] or [Fit]. [NewLibrary] fixes its genres,
// and [Library.Users] draws any number of users from it.
package prefs
