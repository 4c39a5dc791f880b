//go:build unix && !linux

package svm

func preferHugePages([]byte) {}
