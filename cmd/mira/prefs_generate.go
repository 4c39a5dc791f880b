package main

import "github.com/spf13/cobra"

func (a *app) prefsGenerateCommand() *cobra.Command { return &cobra.Command{Use: "generate"} }
