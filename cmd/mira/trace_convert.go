package main

import "github.com/spf13/cobra"

func (a *app) traceConvertCommand() *cobra.Command { return &cobra.Command{Use: "convert"} }
