package main

import "github.com/spf13/cobra"

func (a *app) traceStatsCommand() *cobra.Command { return &cobra.Command{Use: "stats"} }
