package main

import (
	"errors"
	"fmt"
	"strconv"
)

// decimalFlag is an integer flag in base ten. Those of pflag read 010 as eight.
type decimalFlag[T int | uint64] struct{ target *T }

// decimal sets a flag's default.
func decimal[T int | uint64](target *T, value T) decimalFlag[T] {
	*target = value
	return decimalFlag[T]{target}
}

func (f decimalFlag[T]) Set(text string) (err error) {
	switch target := any(f.target).(type) {
	case *int:
		*target, err = strconv.Atoi(text)
	case *uint64:
		*target, err = strconv.ParseUint(text, 10, 64)
	}
	switch {
	case errors.Is(err, strconv.ErrRange):
		return errors.New("it is out of range")
	case err != nil:
		return errors.New("it must be a whole number, in decimal digits")
	}
	return nil
}

func (f decimalFlag[T]) String() string { return fmt.Sprint(*f.target) }

func (f decimalFlag[T]) Type() string { return fmt.Sprintf("%T", *f.target) }
