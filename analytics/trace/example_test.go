package trace_test

import (
	"context"
	"fmt"
	"log"

	"github.com/mira/mira/analytics/trace"
)

func ExampleLoad() {
	t, err := trace.Load(context.Background(), "../../testdata/formats/trace-v1.arrow", trace.Options{With: trace.WithUser})
	if err != nil {
		log.Fatal(err)
	}
	for i := range t.Len() {
		fmt.Println(t.At(i).Format("15:04 MST"), t.Users.Name(t.User[i]), t.Items.Name(t.Item[i]))
	}
	// Output:
	// 18:00 CST ann =1+1
	// 19:00 CST bob 007
}
