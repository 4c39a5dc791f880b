package main

import "github.com/spf13/cobra"

func (a *app) prefsFitCommand() *cobra.Command { return &cobra.Command{Use: "fit"} }
