package main

import "github.com/spf13/cobra"

func (a *app) tagsCommand() *cobra.Command { return &cobra.Command{Use: "tags"} }
