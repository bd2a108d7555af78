// Package semantics holds the textbook descriptions of IMP, each as something that runs.
//
//	smc        an abstract machine: control, results, memory
//	smallstep  structured transitions, one axiom at a time
//	bigstep    natural semantics, with derivation trees
//	equiv      equivalence of two phrases, by search
//	val        translation to a stack code written in C
//
// They read the checked tree and know nothing of the compiler or the VM, which is what makes them oracles for
// those. This package itself has only the tests that hold the three machines to each other.
package semantics
