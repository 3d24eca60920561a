"""The model holds what is asked (`Problem`, `Rules`) and what is answered (`Network`)."""
