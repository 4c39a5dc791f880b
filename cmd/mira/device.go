package main

import "github.com/spf13/cobra"

func (a *app) deviceCommand() *cobra.Command { return &cobra.Command{Use: "device"} }
