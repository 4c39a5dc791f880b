package main

import "github.com/spf13/cobra"

func (a *app) similarCommand() *cobra.Command { return &cobra.Command{Use: "similar"} }
