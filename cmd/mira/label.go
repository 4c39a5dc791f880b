package main

import "github.com/spf13/cobra"

func (a *app) labelCommand() *cobra.Command { return &cobra.Command{Use: "label"} }
