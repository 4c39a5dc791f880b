package main

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
)

// parsedFlag is a flag whose value a function checks and stores.
type parsedFlag struct {
	text, kind string
	parse      func(string) error
}

func (f *parsedFlag) String() string { return f.text }
func (f *parsedFlag) Type() string   { return f.kind }

func (f *parsedFlag) Set(text string) error {
	f.text = text
	return f.parse(text)
}

// addChoiceFlag adds a flag that takes one of a few words, and completes them in the shell.
// What target holds is the default.
func addChoiceFlag[T comparable](cmd *cobra.Command, target *T, name string, choices map[string]T, usage string) {
	words := slices.Sorted(maps.Keys(choices))
	flag := &parsedFlag{kind: strings.Join(words, "|"), parse: func(word string) error {
		value, ok := choices[strings.ToLower(word)]
		if !ok {
			return fmt.Errorf("choose one of %s", strings.Join(words, ", "))
		}
		*target = value
		return nil
	}}
	if i := slices.IndexFunc(words, func(word string) bool { return choices[word] == *target }); i >= 0 {
		flag.text = words[i]
	}
	cmd.Flags().Var(flag, name, usage)
	completeFlag(cmd, name, words)
}

// completeFlag offers words to the shell for a flag's value, or for the last in a list of them.
func completeFlag(cmd *cobra.Command, name string, words []string) {
	complete := func(_ *cobra.Command, _ []string, typed string) (offers []cobra.Completion, _ cobra.ShellCompDirective) {
		earlier := typed[:strings.LastIndex(typed, ",")+1]
		for _, word := range words {
			if strings.HasPrefix(earlier+word, typed) {
				offers = append(offers, earlier+word)
			}
		}
		return offers, cobra.ShellCompDirectiveNoFileComp
	}
	_ = cmd.RegisterFlagCompletionFunc(name, complete) // The flag is new.
}

func byName[T fmt.Stringer](values []T) map[string]T {
	choices := map[string]T{}
	for _, value := range values {
		choices[value.String()] = value
	}
	return choices
}

// addFractionFlag adds a flag that takes a number from 0 to 1. What target holds is the default.
func addFractionFlag(cmd *cobra.Command, target *float64, name, usage string) {
	cmd.Flags().Var(&parsedFlag{text: fmt.Sprint(*target), kind: "fraction", parse: func(text string) (err error) {
		if *target, err = strconv.ParseFloat(text, 64); err != nil || !(*target >= 0 && *target <= 1) {
			return fmt.Errorf("give a fraction from 0 to 1, as in --%s 0.6", name)
		}
		return nil
	}}, name, usage)
}

// addCountFlag adds a flag that takes a whole number from least up. What target holds is the default.
func addCountFlag(cmd *cobra.Command, target *int, name string, least int, usage string) {
	cmd.Flags().Var(&parsedFlag{text: strconv.Itoa(*target), kind: "N", parse: func(text string) (err error) {
		if *target, err = strconv.Atoi(text); err != nil || *target < least {
			return fmt.Errorf("give a whole number, %d or more", least)
		}
		return nil
	}}, name, usage)
}

func addJobsFlag(cmd *cobra.Command, jobs *int) {
	addCountFlag(cmd, jobs, "jobs", 0, "how many cores to use (default: all)")
}

func addSeedFlag(cmd *cobra.Command, seed *uint64) {
	cmd.Flags().Uint64Var(seed, "seed", 1, "seed of everything random")
}
