// Package audio turns a sound or video file into a mono excerpt at a given rate.
//
// A file's format is told from its content. WAV, AIFF, AU, MP3, FLAC and Ogg
// Vorbis are decoded here; other formats go through ffmpeg if it is installed.
// Only the excerpt is decoded, and every source rate meets the same low-pass
// filter, so one recording gives one excerpt however it was saved.
//
// Make a [Reader] for each goroutine and use it for many files.
package audio
