package reactive_test

import (
	"fmt"

	"github.com/mira/mira/analytics/reactive"
)

func Example() {
	lru, _ := reactive.Builtin().Find("lru")
	cache := lru.New(reactive.Config{Capacity: 2, Objects: 3})
	for i, object := range []int32{0, 1, 0, 2, 1} {
		fmt.Println(object, cache.Access(reactive.Request{Object: object, Index: int64(i)}))
	}
	// Output:
	// 0 false
	// 1 false
	// 0 true
	// 2 false
	// 1 false
}

func ExampleLRUStack() {
	stack := reactive.NewLRUStack(3)
	for _, object := range []int32{0, 1, 0, 2, 1} {
		fmt.Print(stack.Access(object), " ")
	}
	// Output: 0 0 2 0 3
}
