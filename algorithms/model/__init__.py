"""What is asked (`Problem`, `Rules`, `Prices`), and what is answered (`Network`, `Totals`)."""
