"""Reruns the experiments of three papers through the use cases, and judges their claims."""
