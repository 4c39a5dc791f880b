package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/mira/mira/models"
)

func (a *app) modelsRollbackCommand() *cobra.Command {
	var name string
	cmd := &cobra.Command{
		Use:   "rollback FOLDER",
		Short: "Bring back the classifier that training replaced",
		Long: `Bring back the classifier that training replaced.

A bundle keeps one earlier version of each classifier. The two change places, so a second
rollback undoes the first.`,
		Example: `  mira models rollback my-model
  mira models rollback my-model --name mood`,
		Args: exactly("FOLDER"),
		RunE: func(cmd *cobra.Command, args []string) error { return a.rollback(cmd.Context(), args[0], name) },
	}
	cmd.Flags().StringVar(&name, "name", "", "the classifier's `name` (default: the one that was replaced last)")
	return cmd
}

func (a *app) rollback(ctx context.Context, dir, name string) error {
	if existing, err := (baseChoice{dir: dir}).existing(); err != nil {
		return err
	} else if existing == nil {
		return fmt.Errorf("%s is no bundle's folder; name one that `mira train -o` wrote", dir)
	}
	var restored *models.Bundle
	err := models.UpdateContext(ctx, dir, func(current *models.Bundle) (_ *models.Bundle, err error) {
		if name == "" && current != nil {
			name, _ = current.LastReplaced()
		}
		if name == "" || current == nil {
			return nil, fmt.Errorf("no classifier in %s has replaced another, so there is none to go back to", dir)
		}
		restored, err = current.Rollback(name)
		return restored, err
	})
	if err != nil {
		return err
	}
	c, _ := restored.Classifier(name)
	a.noticef("wrote %s: model %s, with the %s classifier %s", dir, restored.ID(), c.Name, trainedWhen(c.Training))
	a.noticef("a second rollback undoes this; `mira label --model %s -o CATALOG` brings a catalog up to date", dir)
	return nil
}

func trainedWhen(t models.Training) string {
	if t.Time.IsZero() {
		return "that it had before"
	}
	return "of " + t.Time.Format("2006-01-02 15:04:05 MST")
}
