using ContinuationKit.Examples;

Console.OutputEncoding = new System.Text.UTF8Encoding(false);
return Gallery.Run(args, Console.Out, Console.Error);
